import fs from 'node:fs';
import path, { type PlatformPath } from 'node:path';
import { realPath } from '../files';
import { Problem } from '../problem';

const isWindows = (paths: PlatformPath): boolean => paths.sep === '\\';
const drivePath = /^[a-z]:[\\/]/i;

export function isFileUri(uri: string): boolean {
  return /^file:/i.test(uri);
}

export function isJarUri(uri: string): boolean {
  return /^jar:file:.*!\//i.test(uri);
}

/** The URI of an entry in a jar, spelled as Java does. `entry` is a path in a URI, and so is escaped. */
export function jarUri(fileUri: string, entry: string): string {
  return `jar:${fileUri.replace(/^file:\/\/\/(?!\/)/, 'file:/')}!${path.posix.normalize(`/${entry}`)}`;
}

export function splitJarUri(uri: string): { jar: string; entry: string } {
  const at = uri.indexOf('!/');
  return {
    jar: uriToFile(uri.slice('jar:'.length, at)),
    entry: percentDecode(uri.slice(at + 2).replace(/[?#].*/s, '')),
  };
}

/** The file on disk that a `file:` or `jar:` URI is read from. */
export function fileBehind(uri: string): string {
  return isJarUri(uri) ? splitJarUri(uri).jar : uriToFile(uri);
}

export function withoutFragment(uri: string): string {
  const hash = uri.indexOf('#');
  return hash < 0 ? uri : uri.slice(0, hash);
}

/** The `file:` URI of a path, in one spelling: a drive letter is in upper case. A final separator is kept. */
export function fileToUri(file: string, paths: PlatformPath = path): string {
  const windows = isWindows(paths);
  // A path without a drive gets none, as it may be one that a recording has from another system.
  const resolve = /^\\(?![\\/])/.test(file) ? paths.normalize : paths.resolve;
  let full = windows ? resolve(withoutLongPrefix(file)).replaceAll('\\', '/') : paths.resolve(file);
  if ((file.endsWith('/') || file.endsWith(paths.sep)) && !full.endsWith('/')) full += '/';
  const escaped = full.replace(/[^\w\-.!$&'()*+,;=:@/~]+/g, percentEncode);
  if (!windows) return `file://${escaped}`;
  if (escaped.startsWith('//')) return `file:${escaped}`;
  return `file:///${upperCaseDrive(escaped).replace(/^\//, '')}`;
}

/** The path of a `file:` URI, less its query and fragment. Raw spaces and stray percent signs are taken as they are. */
export function uriToFile(uri: string, paths: PlatformPath = path): string {
  const parts = /^file:(?:\/\/([^/?#]*))?([^?#]*)/i.exec(uri.replaceAll('\\', '/'));
  if (!parts) throw new Problem(`${uri} is not a file: URI`);
  const host = percentDecode(parts[1] ?? '').replace(/^localhost$/i, '');
  const rest = percentDecode(parts[2] ?? '');
  if (!isWindows(paths)) return host ? `//${host}${rest}` : paths.normalize(rest || '/');
  const hostIsDrive = /^[a-z][:|]$/i.test(host);
  const full = host ? `${hostIsDrive ? '' : '//'}${host}${rest}` : rest.replace(/^\/{3,}/, '//');
  return paths.normalize(upperCaseDrive(full.replace(/^\/?([a-z])[:|](?=\/|$)/i, '$1:')));
}

/** A key that is equal for two paths of the same file. Use it only to compare: on Windows it is in lower case. */
export function fileKey(file: string, paths: PlatformPath = path): string {
  const plain = (name: string): string => paths.resolve(isWindows(paths) ? withoutLongPrefix(name) : name);
  const real = paths.sep === path.sep ? plain(realPath(plain(file))) : plain(file);
  return isWindows(paths) ? real.toLowerCase() : real;
}

/**
 * On Windows, an absolute path in the letter case that the disk has, with its links left as they are. VS Code writes
 * the drive as `c:`, and DITA-OT takes that for another folder than the `C:` that Java finds.
 */
export function spelledAsOnDisk(file: string): string {
  if (!isWindows(path)) return file;
  const folder = path.dirname(file);
  if (folder === file) return upperCaseDrive(file);
  const [name, real] = [file, realPath(file)].map((each) => path.basename(each)) as [string, string];
  return path.join(spelledAsOnDisk(folder), real.toLowerCase() === name.toLowerCase() ? real : name);
}

/** On Windows, puts the drive letters in upper case that start a word or follow its `=`, `:` or `;`. */
export function withDrivesAsOnDisk(word: string): string {
  return isWindows(path)
    ? word.replace(/(?<=^|[=:;])[a-z]:\\[^\\;]*/g, (top) => (fs.existsSync(top) ? upperCaseDrive(top) : top))
    : word;
}

/** Resolves an href as people write it: with raw spaces, accents, percent signs, backslashes or a drive letter. */
export function absoluteUri(href: string, baseUri: string, paths: PlatformPath = path): string {
  const written = href.trim();
  if (drivePath.test(written) || written.startsWith('\\\\')) return fileToUri(written, path.win32);
  const hasScheme = /^[a-z][a-z\d+.-]*:/i.test(written);
  if (isJarUri(hasScheme ? written : baseUri)) return resolveInJar(written, hasScheme ? written : baseUri, hasScheme);
  if (hasScheme && !/^(file|https?):/i.test(written)) return written;
  const reference = written.replaceAll('\\', '/');
  if (!URL.canParse(reference, baseUri)) return hasScheme ? written : resolveOpaque(reference, baseUri);
  const url = new URL(reference, baseUri);
  if (url.protocol !== 'file:' || (url.host && !isWindows(paths))) return url.href;
  return fileToUri(uriToFile(url.href, paths), paths) + url.search + url.hash;
}

function resolveInJar(reference: string, base: string, isAbsolute: boolean): string {
  const at = base.indexOf('!/');
  const entry = new URL(isAbsolute ? '' : reference.replaceAll('\\', '/'), `file://${base.slice(at + 1)}`);
  return (
    jarUri(fileToUri(splitJarUri(base).jar), entry.pathname) +
    entry.search +
    (isAbsolute ? base.slice(withoutFragment(base).length) : entry.hash)
  );
}

/** Resolves against a base such as `plugin:org.dita.base:xsl/a.xsl`, which RFC 3986 allows and `URL` refuses. */
function resolveOpaque(reference: string, baseUri: string): string {
  const base = /^([a-z][a-z\d+.-]*:)(.*)$/is.exec(baseUri);
  if (!base) return URL.canParse(reference) ? new URL(reference).href : reference;
  if (reference === '') return withoutFragment(baseUri);
  return base[1] + path.posix.join(path.posix.dirname(`${base[2]}x`), reference);
}

function withoutLongPrefix(file: string): string {
  return file.replace(/^[\\/]{2}\?[\\/](UNC[\\/])?/i, (_, unc?: string) => (unc ? '\\\\' : ''));
}

function upperCaseDrive(file: string): string {
  return file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
