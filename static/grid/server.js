// The grid's requests. Each answer that is no success has `problems`.
const TROUBLE = {
  403: "You may not change this, or you have been signed out. Sign in again in another tab, then try again here.",
  404: "Someone has deleted this. Your edits are still here, to copy.",
  413: "That is more than can be saved at once. Upload it as a file.",
};

export async function ask(url, sent) {
  try {
    const response = await fetch(url, sent && posting(sent));
    if (response.redirected) return { problems: [TROUBLE[403]] };
    if (response.headers.get("Content-Type") !== "application/json") {
      return { problems: [TROUBLE[response.status] ?? "The server could not answer. Try again."] };
    }
    return { ...(await response.json()), isOutdated: response.status === 409 };
  } catch {
    return { problems: ["The server cannot be reached. Your edits are still here; try again."] };
  }
}

function posting(sent) {
  const body = new FormData();
  body.append("sent", new Blob([JSON.stringify(sent)]));
  // From the cookie, since signing in again changes it.
  return { method: "POST", body, headers: { "X-CSRFToken": document.cookie.match(/\bcsrftoken=(\w+)/)?.[1] } };
}
