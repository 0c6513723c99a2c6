export * from '@sabrewing/carddav-server';
