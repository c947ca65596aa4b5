import { after } from 'node:test';
import { KernelWorld } from '../support/kernel-world.js';
import { testScenarios } from '../support/scenarios.js';

const world = new KernelWorld();
after(() => world.stop());
testScenarios((scenario) => world.reset(scenario));
