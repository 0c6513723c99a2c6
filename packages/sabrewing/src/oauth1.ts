export * from '@sabrewing/oauth1';
