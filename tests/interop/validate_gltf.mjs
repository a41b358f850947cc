// Prints each error and warning that the Khronos validator finds in a file.
import { readFileSync } from "node:fs";
import validator from "gltf-validator";

const report = await validator.validateBytes(new Uint8Array(readFileSync(process.argv[2])));
for (const { severity, code, pointer, message } of report.issues.messages) {
  if (severity <= 1) console.log(code, pointer, message);
}
