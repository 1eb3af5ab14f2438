const domNode = document.getElementById("swagger");
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, defaultModelsExpandDepth: -1, syntaxHighlight: false });
