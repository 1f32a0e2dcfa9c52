import { javaSuite } from '../conformance/java';
import { everyNthCase } from '../conformance/sample';
import { conformanceSuite } from '../conformance/suite';

conformanceSuite(javaSuite(), everyNthCase(1));
