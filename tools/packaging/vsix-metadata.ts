// The two XML files that make a zip archive a VSIX.
import path from 'node:path';
import type * as Slimdom from 'slimdom' with { 'resolution-mode': 'import' };
import type { Manifest } from './manifest';

const { Document, serializeToWellFormedString }: typeof Slimdom = require('slimdom');

type Tree = [name: string, attributes: Record<string, string>, ...children: (Tree | string)[]];

function serialize(namespace: string, root: Tree): string {
  const document = new Document();
  const build = ([name, attributes, ...children]: Tree): Slimdom.Element => {
    const element = document.createElementNS(namespace, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children.map((child) => (typeof child === 'string' ? child : build(child))));
    return element;
  };
  return `<?xml version="1.0" encoding="utf-8"?>\n${serializeToWellFormedString(build(root))}`;
}

export function vsixManifest(manifest: Manifest): string {
  const property = (id: string, Value: string): Tree => ['Property', { Id: `Microsoft.VisualStudio.${id}`, Value }];
  const asset = (type: string, file: string): Tree => [
    'Asset',
    { Type: `Microsoft.VisualStudio.${type}`, Path: `extension/${file}`, Addressable: 'true' },
  ];
  return serialize('http://schemas.microsoft.com/developer/vsx-schema/2011', [
    'PackageManifest',
    { Version: '2.0.0' },
    [
      'Metadata',
      {},
      ['Identity', { Language: 'en-US', Id: manifest.name, Version: manifest.version, Publisher: manifest.publisher }],
      ['DisplayName', {}, manifest.displayName],
      ['Description', {}, manifest.description],
      ['Tags', {}, manifest.keywords.join(',')],
      ['Categories', {}, manifest.categories.join(',')],
      ['GalleryFlags', {}, 'Public'],
      ['Properties', {}, property('Code.Engine', manifest.engines.vscode), property('Code.ExtensionKind', 'workspace')],
      ['License', {}, 'extension/LICENSE.txt'],
    ],
    ['Installation', {}, ['InstallationTarget', { Id: 'Microsoft.VisualStudio.Code' }]],
    ['Dependencies', {}],
    [
      'Assets',
      {},
      asset('Code.Manifest', 'package.json'),
      asset('Services.Content.Details', 'README.md'),
      asset('Services.Content.License', 'LICENSE.txt'),
    ],
  ]);
}

const mediaTypes: Record<string, string> = {
  '.js': 'application/javascript',
  '.json': 'application/json',
  '.md': 'text/markdown',
  '.txt': 'text/plain',
  '.vsixmanifest': 'text/xml',
};

export function contentTypes(names: string[]): string {
  const extensions = new Set(names.map((name) => path.extname(name).toLowerCase()).filter(Boolean));
  return serialize('http://schemas.openxmlformats.org/package/2006/content-types', [
    'Types',
    {},
    ...[...extensions].map(
      (Extension): Tree => ['Default', { Extension, ContentType: mediaTypes[Extension] ?? 'application/octet-stream' }],
    ),
  ]);
}
