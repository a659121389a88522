/** The script of a web worker. */
import { serve } from "./calls.js";
import { HANDLERS } from "./handlers.js";
import { ownPort } from "./web-ports.js";

serve(ownPort(), HANDLERS);
