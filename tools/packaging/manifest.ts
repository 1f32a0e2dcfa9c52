import fs from 'node:fs';
import { schemaProperties } from '../../src/launch/attribute-group';
import { launchAttributes } from '../../src/launch/attributes';
import { packagePath } from '../../src/package-path';

export interface Manifest {
  name: string;
  version: string;
  repository?: unknown;
  contributes: { debuggers: Record<string, unknown>[] };
}

export function readJson<T>(...segments: string[]): T {
  return JSON.parse(fs.readFileSync(packagePath(...segments), 'utf8'));
}

/**
 * The extension's `package.json`: extension/manifest.json, the package's version, and the launch attributes' schema.
 */
export function extensionManifest(): Manifest {
  const { version, license, keywords, repository, dependencies } = readJson<Manifest & Record<string, unknown>>(
    'package.json',
  );
  const manifest = {
    ...readJson<Manifest>('extension', 'manifest.json'),
    version,
    license,
    keywords,
    repository,
    dependencies,
  };
  for (const contribution of manifest.contributes.debuggers) {
    contribution.configurationAttributes = {
      launch: {
        properties: schemaProperties(launchAttributes),
        anyOf: ['stylesheet', 'ditaOt', 'command', 'replay'].map((name) => ({ required: [name] })),
      },
    };
  }
  return manifest;
}
