export { type ErrorCode, MeshwrightError } from "../host/base/errors.js";
