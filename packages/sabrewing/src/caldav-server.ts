export * from '@sabrewing/caldav-server';
