import { Simulation } from '../../dist/src/scenario/simulation.js';
import { testScenarios } from '../support/scenarios.js';

testScenarios(() => new Simulation());
