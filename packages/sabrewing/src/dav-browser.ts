export * from '@sabrewing/dav-browser';
