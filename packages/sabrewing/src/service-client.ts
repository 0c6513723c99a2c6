export * from '@sabrewing/service-client';
