export * from '@sabrewing/http-utils';
