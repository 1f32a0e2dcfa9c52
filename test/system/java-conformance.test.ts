import { javaSuite } from '../conformance/java';
import { coveringSample } from '../conformance/sample';
import { conformanceSuite } from '../conformance/suite';

conformanceSuite(javaSuite(), coveringSample(3));
