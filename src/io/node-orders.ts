export type { Kind } from "../model/node-orders.js";
