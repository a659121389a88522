export { ELEMENT_TYPES } from "../model/node-orders.js";
