<?php
// A protected resource on the extension's OAuthProvider, as a router for `php -S`. The set-up is JSON in $SETUP.
declare(strict_types=1);

$setup = json_decode(getenv('SETUP'), true);
// Unlike its client, the provider leaves encoding the secrets (RFC 5849 §3.4.2) to its user.
try {
    $provider = new OAuthProvider();
    $provider->consumerHandler(function (OAuthProvider $provider) use ($setup): int {
        $provider->consumer_secret = rawurlencode($setup['consumerSecret']);
        return $provider->consumer_key === $setup['consumerKey'] ? OAUTH_OK : OAUTH_CONSUMER_KEY_UNKNOWN;
    });
    $provider->tokenHandler(function (OAuthProvider $provider) use ($setup): int {
        $provider->token_secret = rawurlencode($setup['tokenSecret']);
        return $provider->token === $setup['token'] ? OAUTH_OK : OAUTH_TOKEN_REJECTED;
    });
    $provider->timestampNonceHandler(fn (): int => OAUTH_OK);
    $provider->checkOAuthRequest();
    echo 'ok';
} catch (OAuthException $error) {
    echo OAuthProvider::reportProblem($error);
}
