/** How a launch's own processor would read documents, where processors differ or a launch attribute decides. */
export interface Conventions {
  /**
   * Whose habits to follow. Xerces, under Saxon, drops white space where a DTD allows only elements. libxml2 applies
   * declarations that follow a missing parameter entity, and does less to mark included elements.
   */
  parser: 'xerces' | 'libxml2' | 'dotnet';
  xinclude: boolean;
  /** The jars and folders that hold `classpath:` resources and further catalogs. */
  classpath: string[];
  /** A file that is not XML, and that reads as a document with this string value. */
  textDocument?: { uri: string; text: string };
}

export const DEFAULT_CONVENTIONS: Conventions = { parser: 'xerces', xinclude: false, classpath: [] };
