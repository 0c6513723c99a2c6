export * from '@sabrewing/client/testing';
