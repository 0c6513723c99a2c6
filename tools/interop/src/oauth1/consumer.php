<?php
// The three-legged flow with the extension's client: consumer.php URL SIGNATURE_METHOD PLACEMENT.
declare(strict_types=1);

[, $base, $method, $placement] = $argv;
$setup = json_decode(getenv('SETUP'), true);
$placements = ['header' => OAUTH_AUTH_TYPE_AUTHORIZATION, 'query' => OAUTH_AUTH_TYPE_URI, 'body' => OAUTH_AUTH_TYPE_FORM];

$client = new OAuth($setup['consumerKey'], $setup['consumerSecret'], $method, $placements[$placement]);
$client->setRequestEngine(OAUTH_REQENGINE_STREAMS);
if ($method === 'RSA-SHA1') {
    $client->setRSACertificate($setup['privateKey']);
}
$verb = $placement === 'query' ? 'GET' : 'POST';

$temporary = $client->getRequestToken("$base/initiate", 'http://127.0.0.1/ready?x=1', $verb);
$stay = stream_context_create(['http' => ['follow_location' => 0]]);
$location = get_headers("$base/authorize?oauth_token={$temporary['oauth_token']}", true, $stay)['Location'];
parse_str(parse_url($location, PHP_URL_QUERY), $callback);
$client->setToken($temporary['oauth_token'], $temporary['oauth_token_secret']);
$access = $client->getAccessToken("$base/token", '', $callback['oauth_verifier'], $verb);

$client->setToken($access['oauth_token'], $access['oauth_token_secret']);
$client->setNonce('once');
$client->setTimestamp((string) time());
$answers = [];
foreach (['first', 'replay'] as $turn) {
    try {
        $client->fetch("$base/photos", ['size' => 'a b', 'title' => "é+!*'()~"], $verb);
    } catch (OAuthException) {
        // The answer says why.
    }
    $answers[$turn] = $client->getLastResponse();
}
echo json_encode($answers);
