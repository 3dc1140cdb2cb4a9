import { describeLibrary } from './harness.js';

const costsOf = ['subleq', 'three-operand'];
const eForthRules = { input: 'store', negative: 'wrap' };
const hardwareRules = { 'in-port': '-3', 'out-port': '-2', 'halt-port': '-1', halt: 'always' };

describeLibrary('subleq', { wordSizes: [32, 64], costsOf });
describeLibrary('subleq', { wordSizes: [16], options: eForthRules, costsOf });
describeLibrary('subleq', { wordSizes: [16], options: hardwareRules, costsOf: [] });
