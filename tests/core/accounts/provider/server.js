// The certified oidc-provider on a free port of loopback, whose address it prints.
// A test sends its set-up to PUT /setup; conftest.py lists the fields. Ends when its input closes.
import { generateKeyPairSync, createHmac, sign } from "node:crypto";
import { createServer } from "node:http";
import { json, text } from "node:stream/consumers";
import Provider from "oidc-provider";

const newKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
const keys = { usual: newKey(), own: newKey() };
const FORM = `<!doctype html><form method="post"><input name="sub" placeholder="sub">
  <button>Authorize</button><button name="action" value="deny">Deny</button></form>`;

let handle;
let tokenRequests = [];

function build(setup) {
  const key = setup.own_key ? "own" : "usual";
  const provider = new Provider(issuer, {
    clients: [{ client_id: "widthdesk", client_secret: setup.secret, redirect_uris: setup.redirect_uris,
      token_endpoint_auth_method: setup.listed[0] }],
    clientAuthMethods: setup.listed,
    jwks: { keys: [{ ...keys[key].export({ format: "jwk" }), kid: key }] },
    cookies: { keys: ["for tests"] },
    pkce: { required: () => true },
    claims: { email: ["email", "email_verified"], profile: ["preferred_username", "roles", "groups", "hasgroups"] },
    conformIdTokenClaims: setup.claims_only_in_user_info,
    findAccount: (ctx, sub) => ({ accountId: sub, claims: () => ({ sub, ...setup.accounts[sub] }) }),
    extraTokenClaims: () => setup.access_token ?? {},
    features: {
      devInteractions: { enabled: false },
      resourceIndicators: {
        enabled: Boolean(setup.access_token),
        defaultResource: () => "urn:account",
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: "profile", audience: "account", accessTokenFormat: "jwt" }),
      },
    },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
  });
  provider.use(async (ctx, next) => {
    if (ctx.path.startsWith("/interaction/")) return signIn(provider, ctx);
    if (ctx.path in setup.answers) {
      [ctx.status, ctx.body] = setup.answers[ctx.path];
    } else if (ctx.path === "/token") {
      await token(provider, setup, key, ctx, next);
    } else {
      await next();
    }
    if (setup.own_key) publishKeyOnlyWithQuery(ctx);
  });
  return provider.callback();
}

async function signIn(provider, ctx) {
  if (ctx.method === "GET") {
    ctx.body = FORM;
    return;
  }
  const form = new URLSearchParams(await text(ctx.req));
  let result = { error: "access_denied" };
  if (form.get("action") !== "deny") {
    const { params } = await provider.interactionDetails(ctx.req, ctx.res);
    const grant = new provider.Grant({ accountId: form.get("sub"), clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    grant.addResourceScope("urn:account", "profile");
    result = { login: { accountId: form.get("sub") }, consent: { grantId: await grant.save() } };
  }
  ctx.redirect(await provider.interactionResult(ctx.req, ctx.res, result));
}

// oidc-provider takes the secret either way. Others hold a client to one, or don't decode Basic.
async function token(provider, setup, key, ctx, next) {
  const basic = ctx.get("Authorization").slice("Basic ".length);
  const way = basic ? "basic" : "post";
  tokenRequests.push(way);
  if (basic && !setup.decodes_basic) {
    const login = Buffer.from(basic, "base64").toString().replace(/(?<=:).*/, encodeURIComponent);
    ctx.req.headers.authorization = `Basic ${btoa(login)}`;
  }
  if (setup.only && setup.only !== way) {
    const code = new URLSearchParams(await text(ctx.req)).get("code");
    if (setup.refusal_uses_up_code) await (await provider.AuthorizationCode.find(code))?.consume();
    [ctx.status, ctx.body] = [401, { error: "invalid_client" }];
    return;
  }
  await next();
  for (const [name, change] of Object.entries(setup.altered)) {
    if (ctx.body[name]) ctx.body[name] = altered(ctx.body[name], change, key, setup.secret);
  }
}

// The token with other claims, of which null removes one, or with another signature.
function altered(jwt, { signed = "rightly", ...changes }, key, secret) {
  const claims = { ...JSON.parse(Buffer.from(jwt.split(".")[1], "base64url")), ...changes };
  const encode = (part) => Buffer.from(JSON.stringify(part, (name, value) => value ?? undefined)).toString("base64url");
  const [alg, signature] = {
    rightly: ["RS256", (data) => sign("sha256", data, keys[key])],
    "by another key": ["RS256", (data) => sign("sha256", data, keys.own)],
    "with the secret": ["HS256", (data) => createHmac("sha256", secret).update(data).digest()],
    "not at all": ["none", () => Buffer.alloc(0)],
  }[signed];
  const data = `${encode({ alg, kid: key })}.${encode(claims)}`;
  return `${data}.${signature(Buffer.from(data)).toString("base64url")}`;
}

// As Entra does for an app that has a signing key of its own.
function publishKeyOnlyWithQuery(ctx) {
  const asked = ctx.query.appid === "widthdesk";
  if (ctx.path.startsWith("/.well-known/") && asked) ctx.body.jwks_uri += "?appid=widthdesk";
  if (ctx.path === "/jwks" && !asked) ctx.body = { keys: [] };
}

const server = createServer(async (request, response) => {
  if (request.url === "/setup") {
    handle = build(await json(request));
    tokenRequests = [];
    response.end();
  } else if (request.url === "/token-requests") {
    response.end(JSON.stringify(tokenRequests.splice(0)));
  } else {
    handle(request, response);
  }
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
const issuer = `http://127.0.0.1:${server.address().port}`;
console.log(issuer);
process.stdin.on("end", () => process.exit()).resume();
