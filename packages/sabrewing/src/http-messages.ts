export * from '@sabrewing/http-messages';
