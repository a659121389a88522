interface Cell<T> {
  readonly x: number;
  readonly y: number;
  /** Half its side. What it holds has its centre inside, and reaches out by a quarter of this at most. */
  readonly half: number;
  readonly parent?: Cell<T>;
  readonly children: (Cell<T> | undefined)[];
  readonly items: T[];
  /** In it and below it. */
  count: number;
}

type Rectangle = readonly [x0: number, y0: number, x1: number, y1: number];

const MAX_DEPTH = 24;

/** Things in a plane that come and go, each filed in the least cell that is as large as it is. */
export class LooseQuadtree<T> {
  private readonly root: Cell<T>;
  private readonly homes = new Map<T, Cell<T>>();

  /** What lies outside the bounds is found too, but slowly. */
  constructor([x0, y0, x1, y1]: Rectangle) {
    this.root = {
      x: (x0 + x1) / 2,
      y: (y0 + y1) / 2,
      half: Math.max(x1 - x0, y1 - y0),
      children: [],
      items: [],
      count: 0,
    };
  }

  add(item: T, [x0, y0, x1, y1]: Rectangle): void {
    const [x, y, extent] = [(x0 + x1) / 2, (y0 + y1) / 2, Math.max(x1 - x0, y1 - y0)];
    let cell = this.root;
    const isInside = Math.max(Math.abs(x - cell.x), Math.abs(y - cell.y)) <= cell.half;
    // Cells of four times the extent hold a few neighbours each, which makes far fewer of them.
    for (let depth = 0; isInside && depth < MAX_DEPTH && cell.half >= 4 * extent; depth++) {
      const [east, north, half] = [Number(x > cell.x), Number(y > cell.y), cell.half / 2];
      cell.count++;
      cell.children[east + 2 * north] ??= {
        x: cell.x + (east ? half : -half),
        y: cell.y + (north ? half : -half),
        half,
        parent: cell,
        children: [],
        items: [],
        count: 0,
      };
      cell = cell.children[east + 2 * north] as Cell<T>;
    }
    cell.count++;
    cell.items.push(item);
    this.homes.set(item, cell);
  }

  remove(item: T): void {
    const home = this.homes.get(item);
    home?.items.splice(home.items.indexOf(item), 1);
    for (let cell = home; cell; cell = cell.parent) cell.count--;
    this.homes.delete(item);
  }

  /** All that meet the rectangle, and some that are only near it. */
  near([x0, y0, x1, y1]: Rectangle): T[] {
    const found: T[] = [];
    const stack = [this.root];
    for (let cell = stack.pop(); cell; cell = stack.pop()) {
      for (const item of cell.items) found.push(item);
      for (const child of cell.children) {
        if (!child || child.count === 0) continue;
        const reach = 1.25 * child.half;
        if (child.x - reach <= x1 && child.x + reach >= x0 && child.y - reach <= y1 && child.y + reach >= y0)
          stack.push(child);
      }
    }
    return found;
  }
}
