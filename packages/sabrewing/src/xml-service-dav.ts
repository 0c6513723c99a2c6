export * from '@sabrewing/xml-service/dav';
