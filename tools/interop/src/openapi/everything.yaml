openapi: 3.0.3
info: { title: Every feature, version: "1" }
servers:
  - url: "http://127.0.0.1:{port}"
    variables: { port: { default: "1" } }
x-list: &list { type: array, minItems: 2, items: { type: string, enum: [a, b] } }
x-colour: &colour { $ref: "parts.yaml#/Colour" }
x-done: &done { "204": { description: Done } }
paths:
  # Only the forms that Prism 5.14 can read. It crashes on a comma in a path, expects commas in an exploded label, splits
  # spaceDelimited on "%20" after decoding, and looks for the keys of an object in lower case.
  /styles/{simple}/{label}/{labels}/{matrix}/{list}/{object}:
    get:
      operationId: styles
      parameters:
        - { name: simple, in: path, required: true, schema: { type: integer } }
        - { name: label, in: path, required: true, style: label, schema: { type: integer } }
        - { name: labels, in: path, required: true, style: label, explode: true, schema: *list }
        - { name: matrix, in: path, required: true, style: matrix, schema: { type: integer } }
        - { name: list, in: path, required: true, style: matrix, explode: true, schema: *list }
        - { name: object, in: path, required: true, style: matrix, explode: true, schema: *colour }
      responses: *done
  /others:
    get:
      operationId: others
      parameters:
        - { name: many, in: query, required: true, schema: *list }
        - { name: commas, in: query, required: true, explode: false, schema: *list }
        - { name: pipes, in: query, required: true, style: pipeDelimited, explode: false, schema: *list }
        - { name: deep, in: query, required: true, style: deepObject, explode: true, schema: *colour }
        - { name: flat, in: query, required: true, explode: false, schema: *colour }
        - { name: spread, in: query, required: true, schema: *colour }
        - { name: many, in: header, required: true, schema: *list }
        - { name: colour, in: header, required: true, explode: true, schema: *colour }
        - { name: session, in: cookie, required: true, schema: { type: string, enum: [a] } }
      responses: *done
  /pets:
    post:
      operationId: json
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
      responses:
        "201":
          description: Made
          content: { application/json: { schema: { $ref: "#/components/schemas/Named" } } }
        "409":
          description: Taken
          content: { application/json: { example: { why: taken } } }
    put:
      operationId: form
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [name, tags]
              properties: { name: { type: string, enum: ["é &="] }, tags: *list }
            encoding: { tags: { style: form, explode: false, allowReserved: true } }
      responses: *done
  /files:
    post:
      operationId: multipart
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [name, file]
              properties: { name: { type: string, enum: [a] }, file: { type: string, format: binary } }
      responses: *done
    put:
      operationId: binary
      requestBody:
        required: true
        content: { application/octet-stream: { schema: { type: string, format: binary } } }
      responses: *done
  /secured:
    get: { operationId: keys, security: [{ header: [], query: [], cookie: [] }], responses: *done }
    put: { operationId: basic, security: [{ basic: [] }], responses: *done }
    post: { operationId: bearer, security: [{ bearer: [] }], responses: *done }
    patch: { operationId: oauth, security: [{ oauth: [write] }], responses: *done }
  /token:
    post:
      operationId: token
      security: [{ basic: [] }]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [grant_type, scope]
              properties:
                grant_type: { type: string, enum: [client_credentials] }
                scope: { type: string, enum: [write] }
      responses:
        "200":
          description: A token
          content: { application/json: { example: { access_token: t, token_type: Bearer, expires_in: 60 } } }
components:
  securitySchemes:
    header: { type: apiKey, in: header, name: X-Key }
    query: { type: apiKey, in: query, name: key }
    cookie: { type: apiKey, in: cookie, name: key }
    basic: { type: http, scheme: basic }
    bearer: { type: http, scheme: bearer }
    oauth: { type: oauth2, flows: { clientCredentials: { tokenUrl: /token, scopes: { write: Write } } } }
  schemas:
    Named:
      type: object
      required: [id, name, secret]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string }
        secret: { type: string, writeOnly: true }
    Pet:
      allOf:
        - $ref: "#/components/schemas/Named"
        - type: object
          required: [born, owner, coat, tag, family]
          properties:
            born: { type: string, format: date }
            owner: { type: string, nullable: true }
            coat: { oneOf: [{ type: string }, *colour] }
            tag: { anyOf: [{ type: integer }, *list] }
            family: { $ref: "parts.yaml#/Tree" }
