export * from '@sabrewing/client';
