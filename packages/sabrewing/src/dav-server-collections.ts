export * from '@sabrewing/dav-server/collections';
