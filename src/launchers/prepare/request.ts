import type { RunSetup } from '../../engine/engine';
import type { Inputs } from '../../inputs/inputs';
import type { LaunchConfig } from '../../launch/config';
import type { Place } from '../../problem';
import type { CodeMap } from '../../program/code-map';
import type { GeneratedModule } from '../../program/given-module';
import type { SourceMap } from '../../transformation/source-map';
import type { Original, Transformation } from '../../transformation/transformation';
import type { XmlLoader } from '../../xml';
import type { Documents } from '../../xml/documents';
import type { EngineChoice } from '../engines';
import type { Draft, ProgramLoader, ProgramSource } from './program-loader';

/** What a launcher asks `prepare` for. */
export interface TransformationRequest {
  config: LaunchConfig;
  inputs: Inputs;
  /** The launcher's link from preprocessed elements to their authors' files. */
  sourceMap: SourceMap;
  /** Without one, the launch attributes and the stylesheet's size decide. */
  engine?: EngineChoice;
  /** The jars of a toolkit that ships a supported Saxon. */
  toolkitClasspath?: string[];
  /** The jars with the classes whose methods a toolkit's stylesheets call. */
  methodJars?: string[];
  /** The parameters that the user gave, where `config.params` also holds some that a toolkit supplies. */
  userParams?: LaunchConfig['params'];
  /** Looks for a reason why the source will not give the expected result. Its `params` let the run finish anyway. */
  checkSource?(
    uri: string,
    loader: XmlLoader,
    moduleFiles: string[],
  ): { message: string; place: Place; params: LaunchConfig['params'] } | undefined;
  /** Set if `config.stylesheet` is no XSLT, and has been compiled to these modules. The main one comes first. */
  generated?: { modules: GeneratedModule[]; maps: CodeMap[] };
  checksIn?: Transformation['checksIn'];
  copy?: CopyRequest;
  original?: Original;
  onOutcome?: Transformation['onOutcome'];
}

/** For the copy of a transformation in a build, this takes the place of the stylesheet and the source in `config`. */
export interface CopyRequest {
  /** Serves the modules and documents as the build had them. */
  loader: XmlLoader;
  main: ProgramSource;
  start: Partial<RunSetup>;
  /** Reads the main program, or takes that of an earlier copy. */
  draftOf(loader: ProgramLoader): Promise<Draft>;
  /** Has `loader` serve the passes that the original has compiled by now. */
  addPasses(): Promise<void>;
  /** Answers `Resources.input`. It can load a document into `documents`. */
  input(question: string, documents: Documents): Promise<string>;
}
