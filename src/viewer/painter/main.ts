/** The worker that draws. Without a graphics card, one picture can take a second, and the page must not wait for it. */
import { serve } from "../../worker/calls.js";
import { ownPort } from "../../worker/web-ports.js";
import { HANDLERS } from "./handlers.js";

serve(ownPort(), HANDLERS);
