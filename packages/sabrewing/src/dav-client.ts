export * from '@sabrewing/dav-client';
