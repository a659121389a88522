declare module "wgsl-preprocessor/wgsl-preprocessor.js" {
  /** A template tag that resolves `#if ${condition}`, `#elif`, `#else` and `#endif`. */
  export function wgsl(strings: TemplateStringsArray, ...values: unknown[]): string;
}
