import { render } from "preact";
import { openPath } from "./actions.js";
import { App } from "./ui/app.js";
import { startUpkeep } from "./upkeep.js";

render(<App />, document.getElementById("app") as HTMLElement);
startUpkeep();
const path = new URLSearchParams(location.search).get("open");
if (path) openPath(path);
