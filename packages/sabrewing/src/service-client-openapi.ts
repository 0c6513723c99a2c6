export * from '@sabrewing/service-client/openapi';
