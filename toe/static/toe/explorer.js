const settings = JSON.parse(document.getElementById("settings").textContent);

async function fetcher(body, { headers = {} } = {}) {
  const hasToken = Object.keys(headers).some((name) => name.toLowerCase() === "authorization");
  if (!hasToken && !settings.isMember) {
    return { errors: [{ message: "Log in to the portal, or add a token under Headers." }] };
  }
  const response = await fetch(location.pathname, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": settings.csrfToken, ...headers },
    body: JSON.stringify(body),
  });
  return response.json();
}

const explorer = React.createElement(GraphiQL, {
  fetcher,
  defaultQuery: settings.examples,
  defaultEditorToolsVisibility: settings.isMember ? false : "headers",
});
const place = document.getElementById("explorer");
if (ReactDOM.createRoot) ReactDOM.createRoot(place).render(explorer);
else ReactDOM.render(explorer, place);
