import type { Inputs } from '../inputs/inputs';
import type { Place } from '../problem';
import type { Catalogs } from './catalog/catalogs';
import type { XmlLog } from './log';
import { absoluteUri, isFileUri } from './paths';
import { displayUri, fileExists, NotFound, pluginUriAdvice } from './read-bytes';
import { SourceFile } from './source-file';
import { describeId, type ExternalId } from './syntax/dtd/declarations';

/** Where the scanner gets the files that a document refers to. */
export interface Externals {
  readonly log: XmlLog;
  /** Whether to apply the declarations after a parameter entity that was not read, which XML 1.0, 5.1 forbids. */
  readonly trustsLaterDeclarations?: boolean;
  /** Reads the external subset, or a parameter entity (whose name starts with "%"). Undefined if it is not found. */
  findDtdPart(name: string, id: ExternalId, referrer: Place): SourceFile | undefined;
  requireEntity(name: string, id: ExternalId, referrer: Place): SourceFile;
}

/** Makes a system id an absolute URI. A system id has no fragment, so a "#" in it is part of a file's name. */
export function absoluteSystemId({ systemId, baseUri }: ExternalId): string {
  return absoluteUri(/^[a-z]:[\\/]|^\\\\/i.test(systemId) ? systemId : systemId.replaceAll('#', '%23'), baseUri);
}

/** Finds DTDs and entities on this machine, through the catalogs, and reads each file once. */
export class LocalExternals implements Externals {
  trustsLaterDeclarations = false;
  private readonly files = new Map<string, SourceFile>();
  private readonly locations = new Map<string, { uri: string; exists: boolean }>();

  constructor(
    private readonly inputs: Inputs,
    private readonly catalogs: Catalogs,
    readonly log: XmlLog,
  ) {}

  findDtdPart(name: string, id: ExternalId, referrer: Place): SourceFile | undefined {
    const isModule = name.startsWith('%');
    const { uri, exists } = this.locate(id, isModule ? { entity: name } : { doctype: name }, referrer);
    if (exists) return this.read(uri, referrer);
    const what = isModule ? `The DTD module ${name};` : 'The DTD';
    this.log.warn(
      `${what} ${describeId(id)} was not found, so its attribute defaults and entities are missing. ${this.advice(uri)}`,
      referrer,
    );
    return undefined;
  }

  requireEntity(name: string, id: ExternalId, referrer: Place): SourceFile {
    const { uri, exists } = this.locate(id, { entity: name }, referrer);
    if (exists) return this.read(uri, referrer);
    throw new NotFound(`The entity &${name}; ${describeId(id)} was not found. ${this.advice(uri)}`, uri, referrer);
  }

  private locate(
    id: ExternalId,
    role: { doctype?: string; entity?: string },
    referrer: Place,
  ): { uri: string; exists: boolean } {
    const key = JSON.stringify([id, role]);
    const known = this.locations.get(key);
    if (known) return known;
    const own = absoluteSystemId(id);
    let uri = this.catalogs.resolveExternalId({ publicId: id.publicId, systemIds: [id.systemId, own], ...role }, own);
    if (uri !== own && !fileExists(this.inputs, uri) && fileExists(this.inputs, own)) {
      const mapping = `A catalog maps ${describeId(id)} to ${displayUri(uri)}, which is not on this machine`;
      this.log.warn(`${mapping}; ${displayUri(own)} is read instead`, referrer);
      uri = own;
    }
    // An empty system id would be the referring file itself.
    const location = { uri, exists: (id.systemId !== '' || uri !== own) && fileExists(this.inputs, uri) };
    this.locations.set(key, location);
    return location;
  }

  private advice(uri: string): string {
    const forPlugin = pluginUriAdvice(uri);
    if (forPlugin) return `${uri} is not found, as ${forPlugin}`;
    const mapping = this.catalogs.mappingTo(uri);
    const cause =
      isFileUri(uri) || /^(jar:file|classpath):/.test(uri)
        ? `There is no file ${displayUri(uri)}`
        : `${uri} is not fetched from the network`;
    const remedy = 'name a catalog that maps it to a local file in the "catalogs" attribute';
    return mapping ? `${cause}, but ${mapping}: correct that, or ${remedy}` : `${cause}: ${remedy}`;
  }

  private read(uri: string, referrer: Place): SourceFile {
    const source = this.files.get(uri) ?? SourceFile.read(this.inputs, uri, this.log, referrer);
    this.files.set(uri, source);
    return source;
  }
}
