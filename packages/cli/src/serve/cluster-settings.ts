/** The `cluster` section of the config. docs/cluster.md describes each key. */
export interface ClusterSettings {
  postgres: string;
  s3: {
    endpoint: string;
    bucket: string;
    region: string;
    accessKeyId: string;
    secretAccessKey: string;
    prefix?: string | undefined;
    pathStyle?: boolean | undefined;
  };
  schema?: string | undefined;
  maxConnections?: number | undefined;
  timeout?: number | undefined;
  gracePeriod?: number | undefined;
}
