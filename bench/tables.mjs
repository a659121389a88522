// Markdown tables of measurements.

export const whole = (value) => Math.round(value).toLocaleString("en-US");
export const ratio = (slow, fast) => `${(slow / fast).toFixed(1)}×`;
export const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function printHead(title, ...columns) {
  console.log(`\n### ${title}\n`);
  printRow(...columns);
  printRow(...columns.map(() => "---"));
}

/** One failure, such as a missing browser, does not stop the other measurements. */
export async function attempt(label, work) {
  try {
    await work();
  } catch (error) {
    console.error(`${label} failed: ${error.message.split("\n")[0]}`);
    process.exitCode = 1;
  }
}
