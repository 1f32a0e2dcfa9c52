import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../files';
import { refuseIf, whyUnwritable } from '../permissions';
import { messageOf, Problem } from '../problem';
import { isInUse, replaceFile } from '../replace-file';

/** Replaces a file in one step, so that a failure leaves the old one whole. A link or a device stays what it is. */
export function writeResult(file: string, bytes: Uint8Array): void {
  refuseIf(whyUnwritable(file), `Cannot write ${file}`);
  let draft: string | undefined;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const old = fs.statSync(file, { throwIfNoEntry: false });
    if (old && !old.isFile()) {
      fs.writeFileSync(file, bytes);
      return;
    }
    const target = old ? fs.realpathSync(file) : file;
    draft = path.join(path.dirname(target), `.${randomUUID()}.part`);
    fs.writeFileSync(draft, bytes, { mode: old?.mode });
    replaceFile(draft, target);
  } catch (error) {
    if (draft && isInUse(error) && isFile(draft)) {
      throw new Problem(
        `Cannot write ${file}: it is read-only, or another program has locked it. The result is in ${draft}`,
      );
    }
    if (draft) fs.rmSync(draft, { force: true });
    throw new Problem(`Cannot write ${file}: ${messageOf(error)}`);
  }
}
