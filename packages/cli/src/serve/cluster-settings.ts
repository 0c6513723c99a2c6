/** The `cluster` section of the config. docs/cluster.md describes each key. */
export interface ClusterSettings {
  postgres: string;
  psqlSslModes?: boolean | undefined;
  s3: {
    endpoint: string;
    bucket: string;
    region: string;
    accessKeyId?: string | undefined;
    secretAccessKey?: string | undefined;
    sessionToken?: string | undefined;
    credentialsFile?: string | undefined;
    profile?: string | undefined;
    credentialsCommand?: string[] | undefined;
    prefix?: string | undefined;
    pathStyle?: boolean | undefined;
  };
  schema?: string | undefined;
  maxConnections?: number | undefined;
  timeout?: number | undefined;
  gracePeriod?: number | undefined;
}
