// Defines <varitab-configurator>, which shows a product's page in a frame and passes on what happens there.
// It runs in a shop's own page, as a classic script or as a module, and needs no cookie.
(() => {
  if (customElements.get("varitab-configurator")) return;
  const script = document.currentScript ?? document.querySelector('script[src*="/embed.js"]');
  const origin = new URL(script.src).origin;
  const [navigation] = performance.getEntriesByType("navigation");
  const isReturning = ["reload", "back_forward"].includes(navigation?.type);

  const escaped = (text) => String(text).replace(/[~,:!]/g, "~$&");

  // As in a link, or as JSON: an event's list of choices, or an object of names and values.
  function asInALink(text) {
    if (!/^\s*[[{]/.test(text)) return text;
    try {
      const given = JSON.parse(text);
      const choices = Array.isArray(given)
        ? given
        : Object.entries(given).flatMap(([characteristic, values]) =>
            [values].flat().map((value) => ({ characteristic, value })),
          );
      return choices.map((own) => escaped(own.characteristic) + (own.exclude ? "!" : ":") + escaped(own.value)).join();
    } catch {
      return text; // the frame says that it cannot be read
    }
  }

  // Storage can be forbidden; the choices then only start anew after a reload.
  function withStorage(use) {
    try {
      return use(sessionStorage);
    } catch {
      return null;
    }
  }

  class Configurator extends HTMLElement {
    static observedAttributes = ["product", "lang", "choices", "quantity", "no-quote"];
    #frame = document.createElement("iframe");
    #start = null; // the address that the attributes gave last
    #listening = null;
    #isReady = false;

    // The detail of the latest varitab:change.
    configuration = null;

    constructor() {
      super();
      const sheet = new CSSStyleSheet(); // unlike a style element, it passes any content security policy
      sheet.replaceSync(":host(:not([hidden])) { display: block } iframe { display: block; width: 100%; border: 0 }");
      const root = this.attachShadow({ mode: "open" });
      root.adoptedStyleSheets = [sheet];
      root.append(this.#frame);
      this.#frame.title = "Configurator";
      this.#frame.allow = "clipboard-write";
      this.#frame.style.height = "480px";
    }

    connectedCallback() {
      this.#listening = new AbortController();
      const options = { signal: this.#listening.signal, passive: true, capture: true };
      addEventListener("message", (event) => this.#hear(event), options);
      addEventListener("scroll", () => this.#tellView(), options);
      addEventListener("resize", () => this.#tellView(), options);
      this.#open();
    }

    disconnectedCallback() {
      this.#listening.abort();
    }

    attributeChangedCallback() {
      queueMicrotask(() => this.isConnected && this.#open()); // once, however many are set in a row
    }

    #open() {
      const product = this.getAttribute("product");
      if (!product) return;
      const query = {
        embed: this.hasAttribute("no-quote") ? "cart" : "quote",
        lang: this.closest("[lang]")?.lang,
        c: asInALink(this.getAttribute("choices") ?? ""),
        q: this.getAttribute("quantity"),
      };
      const given = new URLSearchParams(Object.entries(query).filter(([, text]) => text));
      const start = `${origin}/p/${encodeURIComponent(product)}/?${given}`;
      if (start === this.#start) return;
      const isFirst = this.#start === null;
      this.#start = start;
      const kept = isFirst && isReturning && withStorage((storage) => storage.getItem(this.#key));
      const url = kept && kept.startsWith(`${origin}/p/`) ? kept : start;
      // Setting src a second time would add a step to the page's history.
      if (isFirst) this.#frame.src = url;
      else this.#frame.contentWindow.location.replace(url);
    }

    get #key() {
      const place = [...document.querySelectorAll("varitab-configurator")].indexOf(this);
      return `varitab ${location.pathname} ${place} ${this.#start}`;
    }

    // The frame is as tall as its content, so only this page knows which part of it is in view.
    #tellView() {
      if (!this.#isReady) return;
      const { top } = this.#frame.getBoundingClientRect();
      this.#frame.contentWindow?.postMessage({ varitab: "view", top: -top, height: innerHeight }, origin);
    }

    #hear({ source, origin: from, data }) {
      if (source !== this.#frame.contentWindow || from !== origin) return;
      if (data.varitab === "ready") {
        this.#isReady = true;
        this.#tellView();
      } else if (data.varitab === "page") {
        this.#frame.title = data.title;
        if (data.isNext && this.getBoundingClientRect().top < 0) this.scrollIntoView();
      } else if (data.varitab === "size") {
        this.#frame.style.height = `${data.height}px`;
        this.#tellView();
      } else if (data.varitab === "show") {
        this.#scrollBy(this.#frame.getBoundingClientRect().top + data.top);
      } else if (data.varitab === "shift") {
        this.#scrollBy(data.by);
      } else if (data.varitab === "change") {
        withStorage((storage) => storage.setItem(this.#key, data.address));
        this.configuration = data.detail;
        this.#send("change", data.detail);
        if (data.detail.status === "complete" && data.detail.onSale) this.#send("complete", data.detail);
      } else if (data.varitab === "closed" && this.configuration) {
        this.configuration = { ...this.configuration, onSale: false };
        this.#send("change", this.configuration);
      } else if (data.varitab === "quote") {
        this.#send("quote", data.detail);
      }
    }

    // The nearest box that scrolls, which is usually the page.
    #scrollBy(top) {
      const scrolls = (box) => box.scrollHeight > box.clientHeight && /auto|scroll/.test(getComputedStyle(box).overflowY);
      let box = this.parentElement;
      while (box && box !== document.body && !scrolls(box)) box = box.parentElement;
      (box && box !== document.body ? box : window).scrollBy({ top, behavior: "instant" });
    }

    #send(kind, detail) {
      this.dispatchEvent(new CustomEvent(`varitab:${kind}`, { detail, bubbles: true, composed: true }));
    }
  }

  customElements.define("varitab-configurator", Configurator);
})();
