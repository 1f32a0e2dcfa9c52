export type EngineName = 'saxonjs' | 'saxon-java' | 'compiled';
export type DialectName = 'saxon' | 'xsltproc' | 'xsltc' | 'xalan' | 'dotnet';
export type ExceptionFilter = 'uncaught' | 'caught' | 'message' | 'unmatched' | 'assertion';
export type LogLevel = 'none' | 'log' | 'trace' | 'traceall';

/** A string is untyped; a number or boolean keeps its type; `xpath` is evaluated; `file` is read as a document. */
export type ParamValue = string | number | boolean | { xpath: string } | { file: string };

/** The class whose methods the functions in one namespace call. */
export interface ExtensionObject {
  assembly: string;
  class: string;
}

export interface DitaOtConfig {
  home?: string;
  input?: string;
  project?: string;
  deliverable?: string;
  transtype?: string;
  filter?: string;
  properties: Record<string, string>;
  temp?: string;
  reuse: boolean;
}

/** A checked launch: defaults are filled in and every path is absolute. */
export interface LaunchConfig {
  /** A build to run, as a program and its arguments. */
  command?: string[];
  /** The variables that are added to the environment of `command`. */
  env: Record<string, string>;
  /** Absent only where `ditaOt`, `command` or `replay` supplies it. */
  stylesheet?: string;
  /** With `ditaOt` it need not exist, as it can name a copy that only the build makes. */
  xml?: string;
  engine: EngineName | 'auto' | 'fastest';
  dialect: DialectName | 'auto';
  /** BizTalk's extension XML file, or the objects by namespace. */
  extensionObjects?: string | Record<string, ExtensionObject>;
  xinclude: boolean;
  compile: 'auto' | 'whole' | 'partial';
  stopOnEntry: boolean;
  stepIntoXPath: boolean;
  reload: boolean;
  sourceStops: 'every' | 'once';
  /** The exception filters that are on, whatever the editor has set. */
  catch: ExceptionFilter[];
  showGenerated: boolean;
  phase?: string;
  /** The stylesheets to apply to a schema, in turn. */
  schematronCompiler?: string[];
  scenario?: string;
  debug: boolean;
  logLevel: LogLevel;
  params: Record<string, ParamValue>;
  output?: string;
  initialTemplate?: string;
  initialMode?: string;
  catalogs: string[];
  cwd: string;
  ditaOt?: DitaOtConfig;
  classpath: string[];
  /** The names of classes that implement Saxon's `Initializer`. */
  initializers: string[];
  saxonConfig?: string;
  /** The files that hold the packages for `xsl:use-package`. */
  packages: string[];
  /** File for a `.cpuprofile` of the run. */
  profile?: string;
  /** File for the run's line coverage, as lcov. */
  coverage?: string;
  /** File for a recording of the launch's transformations. */
  record?: string;
  /** The recording to run, in place of `stylesheet` and `command`. */
  replay?: string;
  /** No launch attribute. It is set where `record` or `replay` is a file that the editor keeps for itself. */
  isOwnRecording?: boolean;
}
