/** Put in by the build. */
declare const PAGE_SCRIPT: string;

export const pageScript = (): string => PAGE_SCRIPT;
