// Swagger UI, started from a file because the content security policy allows no inline script.

import { one } from "../js/dom.js";

const page = one("#api");

/** @type {any} */ (window).SwaggerUIBundle({
  domNode: page,
  url: page.dataset.schema,
  deepLinking: true,
  validatorUrl: null, // The default sends the schema's address to another host.
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = page.dataset.csrf;
    return request;
  },
});
