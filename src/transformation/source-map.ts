import type { Place } from '../problem';
import type { XmlLoader } from '../xml';

/** The values of `SourceMap.stampAttributes` on one element, with an empty string for each that it lacks. */
export type Stamp = string[];

/** Maps the preprocessed source that a toolkit gives to the stylesheet back to what its author wrote. */
export interface SourceMap {
  /** The attributes by which a preprocessed element says where it came from. Every such element has the first. */
  stampAttributes: [string, ...string[]];
  fileOf(stamp: Stamp): string | undefined;
  placeOf(stamp: Stamp, loader: XmlLoader): Place | undefined;
  /** Shortens the toolkit's idioms in a match pattern, for display. */
  readablePattern(pattern: string): string;
  /** Takes markup that is meant for the toolkit's own logger out of a message, or of an error that quotes one. */
  readableMessage(message: string): string;
  /** Says why elements lack an attribute that `xpath` tests and the toolkit should have set, and how to do without. */
  explainMissingAttribute(localName: string, xpath: string): { reason: string; repaired: string } | undefined;
  /** Explains why the stylesheet does not load a file, if the reason lies in how the toolkit works. */
  explainUnloaded?(file: string): string | undefined;
  /** Says where the toolkit takes a stylesheet parameter from. */
  explainParameter?(name: string): string | undefined;
  /** Where the authors' elements went that the run does not get. */
  whereabouts?: {
    /** Whether the toolkit has preprocessed the file, for this run or for another. */
    isSource(file: string): boolean;
    /** Explains the absence of the element that starts at `place`. A column of 0 means any element on the line. */
    explain(place: Place): string | undefined;
    /** What preprocessing has done with the element at a place, or around it. There is no answer for a file that it has not read. */
    trace(place: Place): PreprocessedElement | undefined;
  };
}

export interface PreprocessedElement {
  name: string;
  place: Place;
  /** That of the element which stands for it in the run's source, if one does. */
  stamp?: Stamp;
  /** How many elements before that one have the same stamp. */
  earlierCopies: number;
  /** Whether another file has it, which the run may read. */
  isElsewhere: boolean;
  /** For the element, its ancestors and its content. */
  accounts: Account[];
}

/** One thing that preprocessing has done to an element, and why. */
export interface Account {
  /** The start tag, with the attribute that matters. */
  subject: string;
  place: Place;
  /** It completes a sentence that starts with the subject. */
  verdict: string;
  /** An element that is `absent` was meant to be. A `broken` reference was not. */
  loss?: 'absent' | 'broken';
  reasons: Reason[];
}

/** With a place, the text completes a sentence that starts with that. */
export interface Reason {
  place?: Place;
  text: string;
}
