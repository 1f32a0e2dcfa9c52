import fs from 'node:fs';
import path from 'node:path';
import { fileToUri } from '../paths';

/** Where the system's catalog is on Linux, and with Homebrew on Apple silicon and on Intel. */
const usualFiles = ['/etc/xml/catalog', '/opt/homebrew/etc/xml/catalog', '/usr/local/etc/xml/catalog'];

/** A catalog may be named by a path or a URI. */
export function catalogUri(name: string): string {
  return /^[a-z][a-z\d+.-]+:\//i.test(name) ? name : fileToUri(name);
}

/** The catalogs that XML_CATALOG_FILES names, or undefined if it is unset. As in libxml2, spaces separate them. */
export function environmentCatalogs(): string[] | undefined {
  const value = process.env.XML_CATALOG_FILES;
  if (value === undefined) return undefined;
  if (fs.existsSync(value)) return [fileToUri(value)];
  const names = value.split(path.delimiter === ';' ? /[\s;]+/ : /\s+/);
  return names.filter(Boolean).map(catalogUri);
}

export function systemCatalogs(): string[] {
  const file = usualFiles.find((candidate) => fs.existsSync(candidate));
  return file ? [fileToUri(file)] : [];
}
