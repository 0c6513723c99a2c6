export * from '@sabrewing/digest-auth';
