import { valueTemplateAsExpression } from '../xpath/value-template';
import type { Breakpoints } from './breakpoints';

/** The XPath that the user has typed and that can be running. It alone may call a build's extension functions. */
export class TypedExpressions {
  private readonly underWay: string[] = [];

  constructor(private readonly breakpoints: Breakpoints) {}

  get all(): string[] {
    return [
      ...this.underWay,
      ...this.breakpoints.all.flatMap(({ request: { condition = '', logMessage = '' } }) => [
        condition,
        valueTemplateAsExpression(logMessage) ?? '',
      ]),
    ];
  }

  during<Value>(expression: string, evaluate: () => Promise<Value>): Promise<Value> {
    this.underWay.push(expression);
    return evaluate().finally(() => this.underWay.splice(this.underWay.indexOf(expression), 1));
  }
}
