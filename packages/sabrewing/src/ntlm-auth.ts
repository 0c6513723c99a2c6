export * from '@sabrewing/ntlm-auth';
