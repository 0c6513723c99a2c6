export * from '@sabrewing/dav-server/testing';
