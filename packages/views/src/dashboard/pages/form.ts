/** What the forms that start a batch share. */
import { html } from 'hono/html';
import { MOST_FORM_BYTES, TOO_LARGE } from '../uploads.ts';
import { layout } from './layout.ts';
import { type Content, heading, type Markup } from './parts.ts';

/** The script sends it, and puts the `fault` of the page that comes back into this one. */
export function batchForm(action: string, fields: Content, button: string, fault?: Content): Markup {
  return html`<form id="form" class="card form" data-keep method="post" action="${action}" enctype="multipart/form-data"
    data-most-bytes="${MOST_FORM_BYTES}" data-too-large="${TOO_LARGE}">${fields}
    <div id="fault" class="fault" role="alert">${fault}</div><button class="primary">${button}</button></form>`;
}

export function refusalPage(fault: string): Markup {
  return layout(
    { title: 'Not submitted' },
    heading('Not submitted'),
    html`<div id="fault" class="fault"><p>${fault}</p></div>`,
  );
}

/** A control under its title. The control must have the `id`. */
export function field(id: string, title: Content, control: Markup, help?: Content): Markup {
  return html`<div class="field"><label for="${id}">${title}</label>${control}${help && html`<small>${help}</small>`}</div>`;
}

export function fileField(name: string, title: string, help: Content, isMultiple = true): Markup {
  return field(
    name,
    title,
    html`<input id="${name}" name="${name}" type="file" ${isMultiple && 'multiple'}>`,
    help,
  );
}
