export * from '@sabrewing/dav-server';
