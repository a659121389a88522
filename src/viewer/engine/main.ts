/** The viewer's worker. It does all work that grows with the model, so that the page never stalls. */
import { serve } from "../../worker/calls.js";
import { ownPort } from "../../worker/web-ports.js";
import { HANDLERS } from "./handlers.js";

serve(ownPort(), HANDLERS);
