// Built from ../page by tsup.config.ts.
export declare const script: string;
export declare const style: string;
