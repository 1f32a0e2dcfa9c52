import fs from 'node:fs';
import path from 'node:path';

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}

/** A text that changes whenever the file is changed, created or deleted. */
export function stampOf(file: string): string {
  const stat = statOf(file);
  return stat?.isFile() ? `${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : 'none';
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

/** Decodes UTF-16 where a byte order mark says so, and otherwise UTF-8. */
export function decodeByMark(bytes: Buffer): string {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return Buffer.from(bytes).swap16().toString('utf16le');
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
}

/** A file's text, by `decodeByMark`. It is empty if the file cannot be read. */
export function textOf(file: string): string {
  try {
    return decodeByMark(fs.readFileSync(file));
  } catch {
    return '';
  }
}

/** The full paths of what a folder holds; none if there is no such folder. */
export function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

export function filesUnder(folder: string): string[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(file) : [file];
    });
  } catch {
    return [];
  }
}

export function isInside(file: string, folder: string): boolean {
  return file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** The folder itself, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

export function findOnPath(command: string, folders = process.env.PATH): string | undefined {
  const extensions = process.platform === 'win32' ? ['.exe', '.bat', '.cmd'] : [''];
  return (folders ?? '')
    .split(path.delimiter)
    .filter(Boolean)
    .flatMap((folder) => extensions.map((extension) => path.resolve(folder, command + extension)))
    .find(isFile);
}

/** Resolves the links in as much of the path as exists. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const folder = path.dirname(file);
    return folder === file ? file : path.join(realPath(folder), path.basename(file));
  }
}
