import { Problem } from '../problem';

/** An argument of a computation: null for the empty sequence, an atomic value, or several. */
export type Argument = string | number | boolean | null | (string | number | boolean)[];

/**
 * Functions whose results depend on their arguments alone, which rewritten XPath calls by name through
 * `xsltDapCompute`. They throw a `RangeError`, perhaps with a `code`, for a fault of the stylesheet.
 */
export type Computations = Record<string, (...args: never[]) => string | number | boolean>;

export type Compute = (name: string, args: Argument[]) => string | number | boolean;

/** Loads the module that `RunSetup.computations` names. The function that it returns throws a `Problem`. */
export function loadComputations(file: string | undefined): Compute {
  const computations: Computations = file ? require(file).computations : {};
  return (name, args) => {
    if (!Object.hasOwn(computations, name)) throw new Problem(`There is no computation ${name}`, { code: 'XPST0017' });
    try {
      return (computations[name] as Computations[string])(...(args as never[]));
    } catch (error) {
      if (!(error instanceof RangeError) || error.message.includes('call stack')) throw error;
      throw new Problem(error.message, { code: (error as { code?: string }).code ?? 'FORG0001' });
    }
  };
}
