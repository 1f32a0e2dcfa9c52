/** The limits beyond which input is refused. docs/xml.md states them. */
export const limits = {
  fileBytes: 200 * 1024 * 1024,
  elementDepth: 10_000,
  attributesPerElement: 10_000,
  entityDepth: 100,
  catalogDepth: 100,
  includeDepth: 100,
  /** How long the XPath of one `xpointer` may take. Each element of its document allows a little more. */
  pointerMs: 800,
  pointerMsPerElement: 0.02,
  /**
   * How many characters entities, attribute defaults or includes may add to a document. Each character read from a file allows
   * `expansionPerCharacterRead` more, up to `expansionCeiling`.
   */
  expansion: 10_000_000,
  /** Takes the place of `expansion` for an external DTD. The largest DTDs of DITA 1.3 need 3 million. */
  dtdExpansion: 30_000_000,
  expansionPerCharacterRead: 5,
  expansionCeiling: 250_000_000,
};

/**
 * How many characters of the expansion budget a reference, a node or the search for a file costs. Without these costs,
 * a huge number of tiny expansions would pass.
 */
export const costs = { reference: 16, node: 64, lookUp: 256 };

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** Keeps account of how far one document, or one DTD, has grown beyond its files. */
export class ExpansionBudget {
  private spent = 0;
  private readonly filesRead = new Set<string>();

  constructor(public allowed = limits.expansion) {}

  /** Raises the allowance the first time that a file is read, and returns whether this is that time. */
  credit(file: string, length: number): boolean {
    if (this.filesRead.has(file)) return false;
    this.filesRead.add(file);
    this.allowed = Math.min(limits.expansionCeiling, this.allowed + length * limits.expansionPerCharacterRead);
    return true;
  }

  /** Charges characters to the budget, and returns false once it is exceeded. */
  spend(characters: number): boolean {
    this.spent += characters;
    return this.spent <= this.allowed;
  }
}
