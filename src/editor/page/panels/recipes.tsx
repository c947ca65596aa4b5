import type { JSX } from 'preact';
import type { BindingView, Edit, Recipe, SetEdit } from '../../model/protocol.js';
import { bindingFor, isOwn } from '../../model/bindings.js';
import { settingEdit, tryEdit } from '../state/changes.js';
import type { Place } from '../state/place.js';
import { session } from '../state/session.js';
import { Icon } from '../widgets/icon.js';

export function Recipes({ place }: { place: Place }): JSX.Element {
  const recipes = session.value.language.recipes.filter(({ shape }) => shape === place.device.shape);
  if (recipes.length === 0)
    return <p class="empty">There are recipes for keyboards, mice and pads, but none for this kind of device.</p>;
  return (
    <ul class="recipes">
      {recipes.map((recipe) => (
        <Card key={recipe.title} place={place} recipe={recipe} />
      ))}
    </ul>
  );
}

function Card({ place, recipe }: { place: Place; recipe: Recipe }): JSX.Element {
  const { file } = place;
  const rivalOf = ({ path, trigger }: Recipe['edits'][number]): BindingView | undefined => {
    const layer = path[0] === 'layers' ? path[1] : null;
    const binding = trigger && bindingFor(file, layer, trigger);
    return binding && !binding.isOff && isOwn(binding, file, layer) ? binding : undefined;
  };
  const isThere = (step: SetEdit): boolean =>
    JSON.stringify(step.path[0] === 'settings' ? file.settings[step.path[1]]?.value : rivalOf(step)?.value) ===
    JSON.stringify(step.value);
  const missing = recipe.edits.filter((step) => !isThere(step));
  const replaced = missing.flatMap((step) => rivalOf(step) ?? []);
  const edits = missing.flatMap((step): Edit[] => {
    const { path, value } = step;
    const rival = rivalOf(step);
    if (path[0] === 'settings') return [settingEdit(file, path[1], value)];
    if (rival === undefined) return [{ op: 'set', path, value }];
    const isAlike = rival.path[0].toLowerCase() === path[0];
    return isAlike
      ? [{ op: 'set', path: rival.path, value }]
      : [
          { op: 'remove', path: rival.path },
          { op: 'set', path, value },
        ];
  });

  return (
    <li>
      <h2>{recipe.title}</h2>
      <p>{recipe.about}</p>
      {replaced.length > 0 && (
        <p class="help">
          It replaces your binding of {replaced.map((each) => session.value.words.bindingLabel(each)).join(', ')}.
        </p>
      )}
      <details>
        <summary>What it adds</summary>
        <pre>{recipe.text}</pre>
      </details>
      <button
        type="button"
        aria-label={`Add the recipe ${recipe.title}`}
        disabled={missing.length === 0 || !file.isReadable}
        onClick={() => tryEdit(place, `Add “${recipe.title}”`, edits)}
      >
        {missing.length > 0 && <Icon name="plus" />}
        {missing.length > 0 ? 'Add' : 'Added'}
      </button>
    </li>
  );
}
