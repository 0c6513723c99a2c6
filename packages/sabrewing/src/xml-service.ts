export * from '@sabrewing/xml-service';
