/** What to write here, and the names that axios, got, ky and fetch have for it. */
const OURS: readonly (readonly [string, string])[] = [
  ['baseUrl', 'prefixUrl prefix'],
  ['query', 'searchParams qs'],
  ['queryFormat', 'paramsSerializer formSerializer'],
  ['multipart', 'formData'],
  ['throwOnError', 'validateStatus throwHttpErrors'],
  ['redirects: { limit }', 'maxRedirects'],
  ['redirects', 'followRedirect followRedirects redirect'],
  ['redirects: { strict }', 'methodRewriting'],
  ['redirects: { onRedirect }', 'beforeRedirect'],
  ['retry', 'retries'],
  ['timeout', 'totalTimeout'],
  ['auth: { username, password }', 'username password'],
  ['cookies', 'cookieJar jar withCredentials credentials'],
  ['cache: { shared }', 'cacheOptions'],
  ['decode', 'decompress'],
  ['maxResponseBytes', 'maxContentLength'],
  ['signal', 'cancelToken'],
  ['data', 'context'],
  ["httpVersion: '2'", 'http2'],
  ['tls, proxy or dispatcher', 'agent httpAgent httpsAgent https'],
  ['dispatcher', 'socketPath lookup dnsLookup localAddress'],
  ['transport', 'adapter fetch'],
  ['on or use', 'hooks interceptors transformRequest transformResponse'],
  ['stream: true', 'isStream'],
  [
    'response.json(), text() or bytes(), or stream: true',
    'responseType resolveBodyOnly responseEncoding encoding parseJson',
  ],
  ['client.request(method, url, options)', 'method url'],
  ['client.paginate(url, options)', 'pagination'],
  ['retry.statuses', 'retry.statusCodes'],
  ['retry.limit', 'retry.retries'],
  ['retry.maxDelay', 'retry.backoffLimit'],
  ['retry.delay', 'retry.calculateDelay retry.retryDelay'],
  ['retry.shouldRetry', 'retry.errorCodes retry.retryCondition'],
  ['tls.verify', 'tls.rejectUnauthorized'],
  ['tls.ca', 'tls.certificateAuthority'],
  ['tls.cert', 'tls.certificate'],
  ["proxy: 'http://user:password@host:port'", 'proxy.host proxy.port proxy.protocol proxy.auth'],
];

/** Our way to say what another client's option says. An option within another is named with a dot. */
export function ourNameFor(foreign: string): string | undefined {
  return OURS.find(([, names]) => names.split(' ').includes(foreign))?.[0];
}
