// What the bundler makes of the files that are no code.

declare module "*.css";
declare module "*.rule" {
  const text: string;
  export default text;
}
