export * from '@sabrewing/http-messages/node';
