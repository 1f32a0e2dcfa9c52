import type { Offered } from '../offered';
import { withRecorders } from './environment';
import type { Offer, ProcessorName } from './offer';
import { OfferFolder } from './offer-folder';
import { RecordedOffer } from './recorded-offer';

/** The recorders in the processes of one build: those for all processors but a Saxon that the agent watches. */
export class Recorders {
  private readonly offers = new OfferFolder((offers, release) => this.receive(offers, release));
  /** The processors that have made an offer. */
  readonly processors = new Set<ProcessorName>();
  private revision = 0;

  constructor(
    private readonly catalogs: string[],
    private readonly offered: (offered: Offered) => void,
  ) {}

  environment(env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
    return withRecorders(env, this.offers.folder);
  }

  /** Has every transformation offered again, also of stylesheets that were of no interest. */
  revise(revision: number): void {
    this.revision = revision;
    this.offers.ignoreNone();
  }

  ran(): ReturnType<OfferFolder['ran']> {
    return this.offers.ran();
  }

  close(): void {
    this.revision = Number.NaN;
    this.offers.close();
  }

  /** One call can hold several transformations. It goes on when all have been released. */
  private receive(offers: Offer[], release: () => void): void {
    let left = offers.length;
    if (left === 0) release();
    for (const offer of offers) {
      this.processors.add(offer.processor);
      const onRelease = (ignoredAt: number | undefined): void => {
        if (ignoredAt === this.revision) this.offers.ignore(offer.key);
        if (--left === 0) release();
      };
      this.offered(new RecordedOffer(offer, this.catalogs, onRelease));
    }
  }
}
