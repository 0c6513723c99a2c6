export * from '@sabrewing/dav-cluster';
