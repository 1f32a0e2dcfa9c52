import type { Failure } from '../../../engine/engine';
import type { Original, Transformation } from '../../../transformation/transformation';
import type { CompiledPackage, CopyServices, Offered, OriginalState } from '../offered';
import type { Offer } from './offer';
import { OfferedInputs, offeredUri } from './offered-inputs';
import type { WalkedModule } from './offered-modules';
import { modulesOf } from './offered-modules';

/** A transformation that a recorder has offered. Nothing is read or parsed until it is asked for, as the build waits. */
export class RecordedOffer implements Offered {
  readonly isEarly = false;
  readonly messages: Failure[] = [];
  readonly stylesheet?: string;
  readonly stylesheetKey: string;
  readonly source?: string;
  readonly outcome: OriginalState;
  readonly failure?: Failure;
  readonly obstacle?: string;
  readonly isOpaque: boolean;
  readonly packages: CompiledPackage[];
  isOver = false;
  private offeredInputs?: OfferedInputs;
  private walked?: WalkedModule[];

  constructor(
    readonly offer: Offer,
    private readonly catalogs: string[],
    private readonly onRelease: (ignoredAt: number | undefined) => void,
  ) {
    const { stylesheet, source, cwd, error, obstacle } = offer;
    this.stylesheet = stylesheet.uri && offeredUri(stylesheet.uri, cwd);
    this.stylesheetKey = offer.key;
    this.source = source && (source.uri ? offeredUri(source.uri, cwd) : '');
    this.outcome = error === undefined ? 'done' : 'failed';
    this.failure = error === undefined ? undefined : { message: error };
    this.obstacle = obstacle;
    this.isOpaque = obstacle !== undefined && Object.keys(stylesheet).length === 0;
    const modules = (): WalkedModule[] => this.modules;
    this.packages = [
      {
        get modules() {
          return modules();
        },
      },
    ];
  }

  /** Throws a `Problem`. */
  get inputs(): OfferedInputs {
    this.offeredInputs ??= new OfferedInputs(this.offer, this.catalogs);
    return this.offeredInputs;
  }

  get modules(): WalkedModule[] {
    this.walked ??= this.isOpaque ? [] : modulesOf(this.inputs);
    return this.walked;
  }

  async update(): Promise<void> {}

  async textsOf(): Promise<{ text: string }[]> {
    return this.modules;
  }

  async documentsRead(): Promise<(string | undefined)[] | undefined> {
    const readsMore = this.modules.some(({ text }) => /\b(document|doc|collection)\s*\(/.test(text));
    return readsMore || this.offer.xinclude ? undefined : [this.source];
  }

  async prepareCopy(original: Original, services: CopyServices): Promise<Transformation> {
    return (await import('./checked-copy.js')).checkedCopy(this.offer, this.inputs, this.modules, original, {
      ...services,
      files: await services.filesOf(this.packages[0] as CompiledPackage),
    });
  }

  release({ ignoredAt }: { ignoredAt?: number }): void {
    if (!this.isOver) this.onRelease(ignoredAt);
    this.isOver = true;
  }
}
