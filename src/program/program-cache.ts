import { Cache } from '../cache/cache';
import { hashOf } from '../cache/hash';
import { filesUnder, stampOf } from '../files';
import { packagePath } from '../package-path';

let buildStamp: string | undefined;

export interface Entry<Value> {
  value: Value;
  /** What the reader may not need, and so need not parse. */
  appendix: Buffer;
}

/** Plain data that is kept from one launch of a stylesheet to the next. Another build of xslt-dap does not see it. */
export class ProgramCache {
  private readonly cache = new Cache();

  constructor(private readonly stylesheet: string) {}

  async read<Value>(name: string): Promise<Entry<Value> | undefined> {
    const content = await this.cache.read('programs', this.keyOf(name));
    if (!content) return undefined;
    const end = content.indexOf('\n');
    return { value: JSON.parse(content.toString('utf8', 0, end)), appendix: content.subarray(end + 1) };
  }

  /** A folder that cannot be written is the engine's to report. */
  async write(name: string, value: unknown, appendix = ''): Promise<void> {
    const content = Buffer.from(`${JSON.stringify(value)}\n${appendix}`);
    await this.cache.write('programs', this.keyOf(name), content).catch(() => undefined);
  }

  private keyOf(name: string): string {
    buildStamp ??= stampOfBuild();
    return hashOf(buildStamp, this.stylesheet, name);
  }
}

/** Our compiled code and the XSLT that it adds decide what an entry holds. */
function stampOfBuild(): string {
  const libraries = filesUnder(packagePath('src')).filter((file) => file.endsWith('.xsl'));
  const files = [packagePath('package.json'), ...filesUnder(packagePath('dist')), ...libraries];
  return hashOf(require(packagePath('package.json')).version, ...files.map((file) => `${file} ${stampOf(file)}`));
}
