import fs from 'node:fs';
import path from 'node:path';
import type { Inputs } from '../../inputs/inputs';
import { fileToUri } from '../paths';

/** Where the system's catalog is on Linux, and with Homebrew on Apple silicon and on Intel. */
const usualFiles = ['/etc/xml/catalog', '/opt/homebrew/etc/xml/catalog', '/usr/local/etc/xml/catalog'];

/** A catalog may be named by a path or a URI. */
export function catalogUri(name: string): string {
  return /^[a-z][a-z\d+.-]+:\//i.test(name) ? name : fileToUri(name);
}

/**
 * The catalogs that follow those of the launch: the ones that XML_CATALOG_FILES names, or if that is unset, the
 * system's. As in libxml2, spaces separate them.
 */
export function defaultCatalogs(inputs: Inputs): { following: string[]; system: string[] } {
  const value = process.env.XML_CATALOG_FILES;
  const separator = path.delimiter === ';' ? /[\s;]+/ : /\s+/;
  const named = (): string[] =>
    value && fs.existsSync(value) ? [value] : (value?.split(separator).filter(Boolean) ?? []);
  const usual = (): string[] =>
    value === undefined ? usualFiles.filter((file) => fs.existsSync(file)).slice(0, 1) : [];
  return {
    following: inputs.list(['catalogs', 'environment'], () => named().map(catalogUri), []),
    system: inputs.list(['catalogs', 'system'], () => usual().map(catalogUri), []),
  };
}
