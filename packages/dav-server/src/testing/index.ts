export { backendContract, type ContractOptions, type ContractTest } from './contract.js';
